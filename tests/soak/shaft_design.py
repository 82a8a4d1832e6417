"""A shaft that suits a random gear: between bearings or overhung, stepped, solid or hollow."""

import numpy as np

from soak.design import Dice


class Part(Dice):
    def __init__(self, shaft, **sizes):
        super().__init__(shaft.rng)
        self.pair = shaft.pair
        vars(self).update(sizes)


class ShaftDesign(Dice):
    def __init__(self, gear):
        super().__init__(gear.rng)
        self.pair, seat = gear.pair, gear.bore
        if gear.picked("hold") == "solid" and gear.picked("blank") == "disc":
            seat = gear.root * self.between(0.75, 0.97)  # the teeth are cut on it
        inner = seat * self.one_of(0, 0, self.between(0.2, 0.6))
        # Wide enough for any hub, overhang and offset that the gear may draw.
        under = self.pair.width * (1.3 if gear.picked("blank") != "body" else 1.9)
        before, after = (
            [(seat * self.between(0.4, 1.3), seat * self.between(0.75, 1.15)) for _ in range(count)]
            for count in (self.one_of(1, 2, 3), self.one_of(0, 1, 1, 2))
        )
        sizes = [*before, (under, seat), *after]
        self.sections = [Part(self, length=n, diameter=d, inner=inner) for n, d in sizes]
        start = sum(length for length, _ in before)
        self.length, self.gear_at = 0.999999 * sum(n for n, _ in sizes), start + under / 2
        far = self.between(start + under, self.length) if after else start * self.between(0.8, 1)
        places = [start * self.between(0, 0.3), far]
        places += [np.mean(places).item()] * self.chance(0.2)
        locating = self.one_of(None, *range(len(places)))
        floats = bool(self.pair.double) and locating is None
        self.bearings = [
            Part(self, place=p, locating=n == locating, floats=floats) for n, p in enumerate(places)
        ]

    def load(self):
        return Part(self, place=self.between(0, self.length))
