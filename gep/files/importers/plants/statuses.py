"""Which of a plant list's statuses mean that a plant belongs to the existing fleet."""

import re
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache

from gep.case import InputError
from gep.files.importers.guesses import Guesses, some
from gep.files.tabular.grid import words_of

STATUS = "--status"
NO_STATUS = "(blank)"
_YES_NO = dict.fromkeys(("1", "yes", "y", "true"), True) | dict.fromkeys(
    ("0", "no", "n", "false"), False
)


class Standing(Enum):
    IN_SERVICE = "in service"
    COMMITTED = "being built"
    PROPOSED = "only proposed"
    CLOSED = "closed or cancelled"


# The first that matches wins: a plant that is "to be retired" runs, and one "not operating"
# doesn't. The short codes are those of form EIA-860.
_PATTERNS = (
    (
        Standing.IN_SERVICE,
        r"^(op|sb|oa)\b|^(in service|operating|operational)\b(?! (in|from|by) )|gehindert"
        r"|^retiring"
        r"|(announced|planned|scheduled|pending|to be)( for)? (withdraw|retire|clos|decommission)",
    ),
    (
        Standing.CLOSED,
        r"retir|cancel|shelved|decommission|closed|mothball|shut ?down|withdrawn|abandon|demolish"
        r"|inoper"
        r"|dismantl|suspend|postponed|inactiv|deactivat|out of (service|operation)|stillgelegt"
        r"|ausser betrieb|fuera de|desativad|hors service|廃止|休止"
        r"|\b(not|non|no longer) ?(in )?(operat|service|active)|^(re|cn|ip|os)\b|^(no|n|false)$",
    ),
    (
        Standing.PROPOSED,
        r"(pre|not under|awaiting) ?construction|nao iniciada|uncommitted|not commit"
        r"|pre ?operat|^(?!.*complete).*not yet",
    ),
    (
        Standing.COMMITTED,
        r"constru|committed|commissioning|testing|en pruebas|em teste"
        r"|\b(im|in) bau|probebetrieb|insa|建設|^(u|v|ts)\b",
    ),
    (
        Standing.PROPOSED,
        r"plann|plan(ung|ejad|lan)|geplant|propos|announc|permit|candidate|anticipated|approv"
        r"|develop|consent|applica|feasib|potential|option|future|generic|pro[jy]e|計画"
        r"|^(p|l|t|new)$|^new (\w+ )?(plants|projects|builds?|units|capacity)$",
    ),
    (
        Standing.IN_SERVICE,
        r"operat|operac|operand|operab|(in|en) (service|servicio|use)|existing|^activ"
        r"|online|running"
        r"|commissioned|installed|stand ?by|back ?up|reserve|bereitschaft|seasonal|saisonal"
        r"|in betrieb|isletme|faal|運転|稼働|^(yes|y|true|built|available)$",
    ),
)


@lru_cache(maxsize=1024)
def standing_of(status: str) -> Standing | None:
    words = " ".join(words_of(status)).replace("ı", "i")
    rank = next((n for n, (_, pattern) in enumerate(_PATTERNS) if re.search(pattern, words)), None)
    is_denied = rank == len(_PATTERNS) - 1 and re.search(r"\b(not?|non|nicht|never)\b", words)
    return None if rank is None or is_denied else _PATTERNS[rank][0]


def standings(statuses: Iterable[str], heading: str) -> dict[str, Standing | None]:
    """The standing of each status in a list. Of codes, only 1 and 0 alone need no key."""
    known = {status: standing_of(status) for status in statuses}
    answers = {s: _YES_NO.get(s.casefold()) for s in known if s != NO_STATUS}
    if None not in answers.values():
        asks_if_new = re.search("candidate|new|propos|planned", heading.casefold())
        yes = Standing.PROPOSED if asks_if_new else Standing.IN_SERVICE
        no = Standing.IN_SERVICE if asks_if_new else Standing.CLOSED
        known |= {status: yes if answer else no for status, answer in answers.items()}
    return known | ({NO_STATUS: Standing.IN_SERVICE} if NO_STATUS in known else {})


def counted_statuses(
    statuses: list[str], known: dict[str, Standing | None], place: str, guesses: Guesses
) -> set[str]:
    """Those that count, given each row's. An unfamiliar one must be answered for."""
    unknown = [status for status in dict.fromkeys(statuses) if known[status] is None]
    usual = [s for s in known if known[s] in (Standing.IN_SERVICE, Standing.COMMITTED)]
    chosen = guesses.several(STATUS, "Statuses that count", list(known), [] if unknown else usual)
    if unknown and STATUS not in guesses.answers:
        rows = sum(known[status] is None for status in statuses)
        raise InputError(
            f"{place}: can't tell whether a plant with the status "
            f"{some(unknown)} exists ({rows:,} of {len(statuses):,} rows). "
            f"Give every status that counts {guesses.how(STATUS, 'VALUE')}."
            + (f" Of the others, {some(usual)} would count." if usual else "")
        )
    return set(chosen)
