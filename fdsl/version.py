"""The release, and the format of `report.json`."""

VERSION = "0.2.0"
REPORT_FORMAT = 1
