"""The names in ``launch_ros`` that launch files use only for type annotations."""

from typing import Any

__all__ = [
    "EvaluatedParameters",
    "Parameters",
    "ParametersDict",
    "RemapRule",
    "RemapRules",
    "SomeParameterFile",
    "SomeParameterName",
    "SomeParameterValue",
    "SomeParameters",
    "SomeParametersDict",
    "SomeRemapRule",
    "SomeRemapRules",
]

EvaluatedParameters = Parameters = ParametersDict = SomeParameters = SomeParametersDict = Any
SomeParameterFile = SomeParameterName = SomeParameterValue = Any
RemapRule = RemapRules = SomeRemapRule = SomeRemapRules = Any
