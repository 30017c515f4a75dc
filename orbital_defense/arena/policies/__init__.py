"""What a trained policy sees, and what its actions mean. Nothing here needs Gymnasium.

The environments and `hosting.host.policy` share these, so a policy flies as it was trained.
"""
