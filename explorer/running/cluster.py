"""Work on a Dask cluster, through joblib."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from importlib.metadata import version
from typing import Any

from joblib import Parallel, delayed, parallel_config

from explorer.running.runner import Result, RunError

# Seconds to wait for the scheduler, and for its first worker.
CONNECT, FIRST_WORKER = 10, 120

_unpacked = lru_cache(maxsize=4)(pickle.loads)


def _do(work: Callable[[Any, Any], Result], shared: bytes, piece: bytes) -> Result:
    return work(_unpacked(shared), pickle.loads(piece))


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise RunError(
                "A scheduler needs Dask, which is the extra `cluster` of Gearwright: "
                'pip install ".[cluster]" in a clone, here and on the workers.'
            ) from None
        self._address = address
        try:
            self._client = Client(address, timeout=CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise RunError(
                f'scheduler = "{address}" cannot be reached: {str(error).rstrip(".")}. It must be '
                'the address that `dask scheduler` prints, such as "tcp://host:8786".'
            ) from None

    def check_workers(self) -> None:
        """Another version might rate differently."""
        try:
            theirs = self._client.run(version, "gearwright", on_error="return")
        except Exception as error:
            raise self._failed(error) from None
        for worker, found in theirs.items():
            if found != version("gearwright"):
                has = f"version {found}" if isinstance(found, str) else "none"
                raise RunError(
                    f"The worker {worker} needs Gearwright {version('gearwright')}; it has {has}."
                )

    def _failed(self, error: Exception) -> RunError:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        return RunError(f'The cluster at "{self._address}" failed: {cause}')

    def map(
        self, work: Callable[[Any, Any], Result], shared: object, pieces: Sequence[Any]
    ) -> Iterator[Result]:
        # As arguments, joblib would send these to one worker, and lose them if that one dies.
        packed = pickle.dumps(shared)
        tasks = (delayed(partial(_do, work, packed, pickle.dumps(piece)))() for piece in pieces)
        try:
            with parallel_config(
                "dask", client=self._client, wait_for_workers_timeout=FIRST_WORKER
            ):
                parallel = Parallel(-1, return_as="generator", batch_size=1, pre_dispatch="all")
            yield from parallel(tasks)
        except Exception as error:
            raise self._failed(error) from None

    def close(self) -> None:
        self._client.close()
