"""The API's errors. Generated from the error catalog: change the catalog, not this file."""

# It keeps to Python 3.11, to the forms that take any key and any number of codes, and
# to the catalog's own text.
# ruff: noqa: E501, UP007, UP013, UP040, UP046, UP047, RUF001, RUF003, RUF100

import asyncio
import concurrent.futures
import contextlib
import contextvars
import dataclasses
import functools
import itertools
import json
import random
import re
import threading
import time
import traceback
import typing
import uuid
from collections.abc import (
    AsyncIterator,
    Awaitable,
    Callable,
    Iterable,
    Iterator,
    Mapping,
    Sequence,
)
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.utils import format_datetime
from typing import (
    Generic,
    Literal,
    NamedTuple,
    Protocol,
    TypeAlias,
    TypedDict,
    TypeVar,
    Union,
)
from urllib.parse import unquote
