"""The API's errors. Generated from the error catalog: change the catalog, not this file."""

import json
import random
import re
import typing
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timezone
from email.utils import parsedate_to_datetime
from typing import Generic, Literal, NamedTuple, Protocol, TypeAlias, TypedDict, TypeVar, Union
from urllib.parse import unquote
