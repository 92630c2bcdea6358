@"%~dp0python\python.exe" -I -m fdsl %*
