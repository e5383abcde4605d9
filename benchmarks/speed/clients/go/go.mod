module benchmark

go 1.23.0

require (
	gonum.org/v1/gonum v0.16.0
	variated v0.0.0
)

replace variated => ../../../../clients/go
