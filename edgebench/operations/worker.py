"""The worker in which operations are tried."""

from ..files.freecad.worker import JOB_SECONDS, Cancelled, Ending, Reply, Worker, WorkerError

__all__ = ["JOB_SECONDS", "Cancelled", "Ending", "Reply", "Worker", "WorkerError"]
