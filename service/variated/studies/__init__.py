"""Studies: all the random inputs of one model, read in parts that equal one long draw."""

from variated.studies.decoding import decode_study
from variated.studies.recipes import open_recipe
from variated.studies.series import Part, Series
from variated.studies.study import Study, load_study

__all__ = ["Part", "Series", "Study", "decode_study", "load_study", "open_recipe"]
