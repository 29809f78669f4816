"""Sphinx's settings for the reference, which ``python run.py reference`` builds."""

import simlib

project, release = "simlib", simlib.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.autosummary", "numpydoc"]
templates_path = ["templates"]
exclude_patterns = ["templates"]
default_role = "literal"

autosummary_ignore_module_all = False
autodoc_inherit_docstrings = False  # An inherited method is described once, with its base class.
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "none"
add_module_names = False
numpydoc_show_class_members = False

# A docstring must exist, describe each parameter and no other, and say what is returned.
numpydoc_validation_checks = {"GL06", "GL08", "PR01", "PR02", "PR07", "RT01", "RT03", "YD01"}
numpydoc_validation_overrides = {"PR01": ["Attributes\n"]}  # A record lists its fields instead.

html_theme = "furo"
html_show_copyright = html_show_sourcelink = html_copy_source = False


def require_example(app, what, name, obj, options, lines):
    """Every function has an example. The tests run it."""
    from sphinx.util import logging

    if what == "function" and ">>>" not in (obj.__doc__ or ""):
        logging.getLogger(__name__).warning("%s has no example", name)


def setup(app):
    app.connect("autodoc-process-docstring", require_example)
