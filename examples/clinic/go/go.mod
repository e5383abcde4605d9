module clinic

go 1.23

require variated v0.0.0

replace variated => ../../../clients/go
