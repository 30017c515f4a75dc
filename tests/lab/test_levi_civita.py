import cmath

import numpy as np
from pytest import approx
from scipy.integrate import quad, solve_ivp

from orbital_defense.lab import kepler_chase
from orbital_defense.lab.kepler_chase import Satellite, as_oscillator, solve_game
from orbital_defense.orbit.earth import MU

ELLIPTIC = Satellite(cmath.rect(7e6, 2.9), cmath.rect(8600, 4.3))


def flown(body, seconds, thrust=0):
    def rates(_, state):
        return state[1], thrust - MU * state[0] / abs(state[0]) ** 3

    return Satellite(*solve_ivp(rates, (0, seconds), body, "DOP853", rtol=1e-12).y[:, -1])


def test_a_coasting_oscillator_is_the_kepler_ellipse_on_its_own_clock():
    model = as_oscillator(ELLIPTIC, 0)
    clock = 2.5 / model.rate
    seconds = quad(lambda s: abs(model.coasted(s)) ** 2, 0, clock)[0]
    assert model.coasted(clock) ** 2 == approx(flown(ELLIPTIC, seconds).place, abs=0.01)


def test_the_real_thrust_pushes_the_oscillator_as_the_plan_asks():
    ahead = flown(ELLIPTIC, 0.05)
    found = solve_game((ELLIPTIC, ahead), (0.02, 0.01), 1)
    model, seconds = found.craft[0], 1.0
    thrust = 0.02 * found.direction(0, ELLIPTIC.place, 0)
    after = [as_oscillator(flown(ELLIPTIC, seconds, a), 0, model.place) for a in (thrust, 0)]
    push = (after[0].velocity - after[1].velocity) * abs(ELLIPTIC.place) / seconds
    assert push == approx(model.thrust * found.push, rel=2e-3)


def test_craft_on_either_side_of_the_square_roots_cut_are_still_neighbours():
    def capture_s(angle):
        places = cmath.rect(7e6, angle - 1e-5), cmath.rect(7e6, angle + 1e-5)
        pair = tuple(Satellite(z, 1j * z * np.sqrt(MU / 7e6**3)) for z in places)
        return solve_game(pair, (0.0078, 0.006), 30).final_s * 7e6

    assert capture_s(np.pi) == approx(capture_s(0), rel=1e-4)
    assert capture_s(0) == approx(np.sqrt(2 * (140 - 30) / 0.0018), rel=0.01)


def test_the_chases_integrator_is_good_to_a_centimetre_an_orbit():
    body = ELLIPTIC
    for _ in range(1700):
        body = kepler_chase.step(body, 0.005j)
    assert body.place == approx(flown(ELLIPTIC, 1700 * 10 / 3, 0.005j).place, abs=0.01)
