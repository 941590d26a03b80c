"""What an LMS says in a launch and in a class list, as far as this site uses it."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from grader.lms.lti.addresses import origin_of
from grader.lms.lti.uris import (
    CLAIM,
    DEEP_LINKING,
    DEEP_LINKING_REQUEST,
    SET_PARAMETER,
    SPEC,
    VOCABULARY,
)
from grader.storage.tables import Role

_MEMBERSHIP = VOCABULARY + "lis/v2/membership"


def one_line(value: Any) -> str:
    text = str(value).replace("\0", "").encode(errors="replace").decode()
    return " ".join(text.split())[:200]


Text = Annotated[str, BeforeValidator(one_line)]
Id = Annotated[str, Field(pattern=r"^[^\x00]{1,255}$")]


class Message(BaseModel):
    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, sent: Any) -> Any:
        """Canvas sends null for what it leaves out, and PHP writes an empty object as []."""
        if isinstance(sent, dict):
            return {name: value for name, value in sent.items() if value is not None}
        return {} if sent == [] else sent


class Someone(Message):
    subject: Id
    roles: list[str] = []
    name: Text = ""
    given_name: Text = ""
    family_name: Text = ""
    email: Text = ""
    lis_person_sourcedid: Text = ""

    @property
    def role(self) -> Role | None:
        """In this course. A role in the institution or the system says nothing about that."""
        # Moodle's class lists give short names, in which an administrator could be anybody's.
        held = {f"#{role}" for role in self.roles if role in ("Learner", "Instructor")}
        held |= {role.removeprefix(_MEMBERSHIP) for role in self.roles if role.startswith(_MEMBERSHIP)}
        # Canvas calls an assistant an instructor as well.
        if any(role.startswith(("/Instructor#TeachingAssistant", "/Instructor#Grader")) for role in held):
            return Role.ASSISTANT
        if held & {"#Instructor", "#Administrator"}:
            return Role.INSTRUCTOR
        return Role.STUDENT if any(role.startswith(("#Learner", "/Learner#")) for role in held) else None


class Member(Someone):
    subject: Id = Field(validation_alias="user_id")
    status: str = "Active"


class Members(Message):
    members: list[Member]


class Named(Message):
    id: Id
    title: Text = ""
    label: Text = ""


class GradeService(Message):
    scope: list[Id] = []
    lineitems: str = ""
    lineitem: str = ""


class RosterService(Message):
    context_memberships_url: str = ""


class DeepLinkingSettings(Message):
    deep_link_return_url: str
    accept_types: list[str]
    accept_multiple: bool = False
    data: Any = None


class _Presentation(Message):
    return_url: str = ""


class _Lis(Message):
    person_sourcedid: Text = ""


class Launch(Someone):
    subject: Id = Field(validation_alias="sub")
    roles: list[str] = Field(validation_alias=CLAIM + "roles")
    version: Literal["1.3.0"] = Field(validation_alias=CLAIM + "version")
    message_type: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(
        validation_alias=CLAIM + "message_type"
    )
    deployment_id: Id = Field(validation_alias=CLAIM + "deployment_id")
    target_link_uri: str = Field("", validation_alias=CLAIM + "target_link_uri")
    context: Named = Field(validation_alias=CLAIM + "context")
    resource_link: Named | None = Field(None, validation_alias=CLAIM + "resource_link")
    deep_linking: DeepLinkingSettings | None = Field(
        None, validation_alias=DEEP_LINKING + "deep_linking_settings"
    )
    custom: dict[str, Any] | list[Any] = Field({}, validation_alias=CLAIM + "custom")
    lis: _Lis = Field(_Lis(), validation_alias=CLAIM + "lis")
    presentation: _Presentation = Field(_Presentation(), validation_alias=CLAIM + "launch_presentation")
    grades: GradeService = Field(GradeService(), validation_alias=SPEC + "lti-ags/claim/endpoint")
    roster: RosterService = Field(RosterService(), validation_alias=SPEC + "lti-nrps/claim/namesroleservice")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.is_deep_linking and not self.deep_linking:
            raise ValueError("deep_linking_settings")
        if not self.is_deep_linking and not (self.resource_link and self.target_link_uri):
            raise ValueError("target_link_uri" if self.resource_link else "resource_link")
        return self

    @property
    def is_deep_linking(self) -> bool:
        return self.message_type == DEEP_LINKING_REQUEST

    @property
    def person(self) -> Someone:
        return self.model_copy(update={"lis_person_sourcedid": self.lis.person_sourcedid})

    @property
    def set_tag(self) -> str:
        return one_line(self.custom.get(SET_PARAMETER, "")) if isinstance(self.custom, dict) else ""

    @property
    def origins(self) -> list[str]:
        """Where the LMS's own pages seem to be, which is often not at its issuer."""
        back = self.deep_linking.deep_link_return_url if self.deep_linking else ""
        urls = self.presentation.return_url, back, self.grades.lineitems, self.roster.context_memberships_url
        return list(filter(None, map(origin_of, urls)))
