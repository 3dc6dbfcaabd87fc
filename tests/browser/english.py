"""Finds English in what a German reader sees."""

import re

# Words of English sentences that German lacks. Ids and field names, such as own_funds, are no sentences.
_ENGLISH = re.compile(
    r"(?<![\w:/.'`-])(the|is|are|of|and|not|no|for|with|to|from|has|by|on|at|or|than|its|days?|late|unknown"
    r"|required|risk|funds|other|must|cannot|prices|gain|lose|rise|property|market|operational|overheads)(?![\w/`'-]|:\S)",
    re.IGNORECASE,
)
_ENGLISH_FORMS = re.compile(r"\d,\d{3}\.\d\d\s\S|\d\.\d\d? ?%|§ \d+[a-z]?\(\d")


def english_lines(text):
    return [line for line in text.splitlines() if _ENGLISH.search(line) or _ENGLISH_FORMS.search(line)]


def english_on_every_tab(page, url, entity):
    """Opens whatever opens, three levels deep."""
    found = set()
    page.goto(f"{url}/#/entity/{entity}/")
    page.locator(".tabs a").first.wait_for()
    for place in page.locator(".tabs a").evaluate_all("all => all.map(each => each.getAttribute('href'))"):
        page.goto(f"{url}/{place}")
        page.locator(f'.tabs [aria-current][href="{place}"]').wait_for()
        for _ in range(3):
            page.wait_for_function("() => !document.body.innerText.includes('Wird geladen')")
            found.update(english_lines(page.locator("body").inner_text()))
            closed = page.locator('[aria-expanded="false"]:not(tr.zero *)')
            if not closed.evaluate_all("all => all.slice(0, 12).map(each => each.click()).length"):
                break
            page.evaluate("() => new Promise(requestAnimationFrame)")
    return sorted(found)
