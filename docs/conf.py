"""Sphinx's configuration. `make docs` builds the manual, and so does `gearstiff manual --open`."""

import logging
import sys
from pathlib import Path

import gearstiff

sys.path.insert(0, str(Path(__file__).parent / "_ext"))
# The theme's libraries turn on all logging, which would print every assembly of the examples.
logging.getLogger("skfem").setLevel(logging.WARNING)

project = "gearstiff"
release = gearstiff.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_gallery.gen_gallery",
    "gearstiff_pages",
    "gearstiff_reference",
]
exclude_patterns = ["_build", "_ext", "examples"]
nitpicky = True

# The pages are written as a repository shows them, with $...$ and `math` fences.
myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
highlight_language = "none"

default_role = "py:obj"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_google_docstring = False
napoleon_use_rtype = False
napoleon_attr_annotations = False
napoleon_use_param = False
napoleon_custom_sections = [("Keys", "params_style"), ("Attributes", "params_style")]
toc_object_entries_show_parents = "hide"

sphinx_gallery_conf = {
    "examples_dirs": "_build/examples",  # a copy, since the examples write files
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py",
    "within_subsection_order": "gearstiff_pages.place_in_gallery",
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": float("inf"),
    "show_signature": False,
    "remove_config_comments": True,
    "reset_modules": (),
    "capture_repr": (),
    "first_notebook_cell": "%matplotlib inline",
}

html_theme = "furo"
html_title = f"gearstiff {release}"
html_math_renderer = "mathml"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
