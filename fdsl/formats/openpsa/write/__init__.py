"""A model as an Open-PSA file that SCRAM accepts, with what MEF lacks carried in attributes."""
