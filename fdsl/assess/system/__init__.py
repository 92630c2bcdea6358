"""An upper confidence bound on a system's failure, from the test records of its parts."""
