"""Every table, one module a domain."""

from grader.storage.tables.accounts import OneTimeLink, User, UserKind
from grader.storage.tables.api_access import ApiToken, IdempotentRequest
from grader.storage.tables.base import Base
from grader.storage.tables.courses import Course, Enrolment, Role
from grader.storage.tables.grades import ChangeKind, Grade, GradeChange, JobStatus, RegradeJob
from grader.storage.tables.lms_courses import (
    ColumnChange,
    Delivery,
    LmsColumn,
    LmsCourse,
    LmsLink,
    LmsMember,
    LmsScore,
    SetTag,
)
from grader.storage.tables.long_requests import LongRequest
from grader.storage.tables.paper import Attachment, FileKind
from grader.storage.tables.platforms import (
    Deployment,
    Identity,
    Platform,
    PlatformInvitation,
    SigningKey,
    UsedLaunch,
)
from grader.storage.tables.problems import CourseProblem, ProblemVersion
from grader.storage.tables.queries import Query
from grader.storage.tables.sets import Extension, Feedback, Keep, Mode, ProblemSet, SetItem, Solutions
from grader.storage.tables.submissions import Doubt, Status, StoredVariant, Submission

__all__ = [
    "ApiToken",
    "Attachment",
    "Base",
    "ChangeKind",
    "ColumnChange",
    "Course",
    "CourseProblem",
    "Delivery",
    "Deployment",
    "Doubt",
    "Enrolment",
    "Extension",
    "Feedback",
    "FileKind",
    "Grade",
    "GradeChange",
    "IdempotentRequest",
    "Identity",
    "JobStatus",
    "Keep",
    "LmsColumn",
    "LmsCourse",
    "LmsLink",
    "LmsMember",
    "LmsScore",
    "LongRequest",
    "Mode",
    "OneTimeLink",
    "Platform",
    "PlatformInvitation",
    "ProblemSet",
    "ProblemVersion",
    "Query",
    "RegradeJob",
    "Role",
    "SetItem",
    "SetTag",
    "SigningKey",
    "Solutions",
    "Status",
    "StoredVariant",
    "Submission",
    "UsedLaunch",
    "User",
    "UserKind",
]
