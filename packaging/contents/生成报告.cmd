@"%~dp0python\python.exe" -I -m fdsl_drop zh %* || pause
