"""Every setting, typed and validated, and the named profiles."""

from .files import ProfileLike, load_profile, profile_label, profile_names, save_profile
from .model import Profile

__all__ = ["Profile", "ProfileLike", "load_profile", "profile_label", "profile_names", "save_profile"]
