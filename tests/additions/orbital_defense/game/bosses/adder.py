from orbital_defense.game.bosses.raiders import Raider, Volley


class Adder(Raider):
    id, hull, escort_gap_play_s = "adder", 2, 9.0
    volleys = (Volley("pd"),) * 3
