"""One batch of runs: what is already known, what is left, and when to stop."""

import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from gep.case import InputError
from gep.studies.runner.cluster import on_cluster
from gep.studies.runner.cores import MOST_WORKERS, on_cores
from gep.studies.runner.journal import Journal
from gep.studies.runner.waiting import Finished

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Runner:
    """Where a study's runs happen. The results are the same wherever that is.

    `workers`: local processes, one a core by default; 1 runs in this process.
    `scheduler`: the address of a Dask scheduler to use instead.
    `journal`: a folder that keeps finished runs, so that an interrupted batch resumes.
    `cancel`: ends worker processes at once; in this process, the current run finishes first.
    `on_progress(done, total)`: called on the caller's thread.
    """

    workers: int | None = None
    scheduler: str | None = None
    journal: Path | str | None = None
    cancel: threading.Event | None = None
    on_progress: Callable[[int, int], object] | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and not 1 <= self.workers <= MOST_WORKERS:
            raise InputError(f"workers: expected 1 to {MOST_WORKERS}, found {self.workers}")

    def map(
        self, function: Callable[[Task], Outcome], tasks: Iterable[Task]
    ) -> list[Outcome | None]:
        """`function` of each task, in order, with None for runs that a cancel left unfinished.

        The function is defined at module level, and a task holds all that decides its outcome,
        any seed included. An error in a run stops the batch and is raised here.
        """
        left = dict(enumerate(tasks))
        total = len(left)
        journal = Journal(Path(self.journal), function, left) if self.journal else None
        known = journal.finished() if journal else {}
        left = {index: task for index, task in left.items() if index not in known}
        report = self.on_progress or (lambda done, total: None)
        report(len(known), total)
        if left and not self._stopped():
            with closing(self._run(function, left)) as runs:
                for index, outcome in runs:
                    known[index] = outcome
                    if journal:
                        journal.keep(index, outcome)
                    report(len(known), total)
        return [known.get(index) for index in range(total)]

    def _run(self, function: Callable[[Any], Any], tasks: Mapping[int, Any]) -> Finished:
        if self.scheduler is not None:
            yield from on_cluster(function, tasks, self.scheduler, self._stopped)
        elif self.workers != 1:
            yield from on_cores(function, tasks, self.workers, self._stopped)
        else:
            for index, task in tasks.items():
                if self._stopped():
                    return
                yield index, function(task)

    def _stopped(self) -> bool:
        # Python waits for busy workers before it exits, so closing the dashboard must end them.
        exiting = getattr(threading, "_SHUTTING_DOWN", False)
        return exiting or (self.cancel is not None and self.cancel.is_set())
