"""What each rule adds to the window, in a module or a package that has the rule's name.

That module holds any of a `Layer`, a `Story` and a `Soundtrack`. Nothing else lists them.
"""
