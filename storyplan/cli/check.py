"""`storyplan check`."""

from collections import Counter
from itertools import chain, islice

from storyplan import progress
from storyplan.api import Answer, verified
from storyplan.cli import terminal
from storyplan.core.plan import Plan
from storyplan.errors import InputError
from storyplan.formats.plan_file import read_plans
from storyplan.formats.source import display_name
from storyplan.summary import count, shape


def run(source: str) -> int:
    name, answers = display_name(source), read_plans(source)
    head = list(islice(answers, 2))
    if len(head) == 1:
        plan = _checked(head[0], name)
        if plan is None:
            raise InputError(f"{name}: holds no plan to check, only a reason why there is none")
        steps = count(len(plan.order), "step")
        terminal.say(f"{name}: valid: {steps}, width {plan.width}, {shape(plan)}")
        return 0
    tally: Counter[str] = Counter()
    for number, answer in enumerate(chain(head, answers), 1):
        try:
            tally["valid" if _checked(answer, f"{name}: answer {number}") else "with no plan"] += 1
        except InputError as fault:
            terminal.complain(fault)
            tally["at fault"] += 1
        progress.report("checking", number, None)
    kinds = ", ".join(f"{total:,} {kind}" for kind, total in tally.most_common())
    terminal.say(f"{name}: {count(tally.total(), 'answer')}: {kinds}")
    return 2 if tally["at fault"] else 0


def _checked(answer: Answer | InputError, where: str) -> Plan | None:
    if isinstance(answer, InputError):
        raise answer
    return verified(answer, where) if isinstance(answer, Plan) else None
