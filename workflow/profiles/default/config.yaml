# A job that was killed is run again, and one bad genome does not stop the other pairs.
rerun-incomplete: true
keep-going: true
show-failed-logs: true
