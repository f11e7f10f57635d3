"""What every code asks of a member in an earthquake, beyond its resistance."""

from typing import NoReturn

from compliance.plugin.job import Job
from compliance.plugin.outcomes import NotApplicable, NotChecked


def in_an_earthquake(job: Job) -> Job:
    if "seismic" not in job.situations:
        raise NotApplicable("No seismic case acts on the member.")
    return job.under("seismic")


def ductile_detailing(job: Job) -> NoReturn:
    in_an_earthquake(job)
    if not job.seismic:
        raise NotChecked(
            "Detailing for ductility and capacity design are not checked. If the structure was designed as one of low "
            'ductility, add ductility = "low" in [seismic].'
        )
    if job.seismic.ductility != "low":
        raise NotChecked("Detailing for ductility and capacity design are not checked.")
    raise NotApplicable("The ductility is stated as low, so the ordinary detailing is enough.")
