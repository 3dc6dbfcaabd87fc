import random

import numpy as np
import pytest

from core.book import names as module
from core.book.names import Names
from core.events.columns.batch import Texts


@pytest.mark.parametrize("hashes", [module._hashes, lambda names: np.array([len(each) for each in names])])
def test_ids_keep_their_numbers_when_they_leave_the_dict_even_if_hashes_collide(hashes, monkeypatch):
    monkeypatch.setattr(module, "_MOST_IN_DICT", 5)
    monkeypatch.setattr(module, "_hashes", hashes)
    monkeypatch.setattr(module, "_FEWEST_IN_BULK", 1)
    names, listed, chance = Names(), [None], random.Random(1)
    for _ in range(300):
        batch = [None, *(f"ü{chance.randrange(150)}" * chance.choice((1, 9)) for _ in range(6))]
        assert names.known(batch[1:]) == [listed.index(each) for each in batch[1:] if each in listed]
        listed += [each for each in dict.fromkeys(batch) if each not in listed]
        if chance.random() < 0.5:
            in_bulk = names.numbers_in_bulk(Texts(Texts.of(batch[1:]).data, hashes(batch[1:])))
            assert in_bulk.tolist() == [listed.index(each) for each in batch[1:]]
        assert names.numbers(batch).tolist() == [listed.index(each) for each in batch]
        if chance.random() < 0.1:
            del listed[chance.randint(1, len(listed)) :]
            names.truncate(len(listed))
        assert [names[number] for number in range(1, len(names))] == listed[1:]
