"""The what-if studies, told as sections: a finding in words, then charts and tables."""
