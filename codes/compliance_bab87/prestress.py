"""The failure checks are extended to prestressed members."""

from compliance.plugin import Job, Note
from compliance.toolkit.prestress import Stage
from compliance_bab87.materials.losses import tendon_forces


def final(job: Job) -> Stage | None:
    return tendon_forces(job).final if job.member.prestress else None


def extension_note(job: Job) -> Note:
    text = "Extension: BAB87 is written for reinforced concrete, and is applied here to a prestressed member."
    return Note(text, job.member.prestress is not None)
