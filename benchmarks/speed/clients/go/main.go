package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"variated"
)

const values, rounds = 100_000_000, 5

func ours() (sum float64) {
	recipe := `{"distribution": {"name": "gamma", "shape": 2.5, "scale": 1}, "seed": 1}`
	gamma, err := new(variated.Client).Input(context.Background(), recipe)
	if err != nil {
		log.Fatal(err)
	}
	for range values {
		sum += gamma.Next()
	}
	if err := gamma.Err(); err != nil {
		log.Fatal(err)
	}
	return sum
}

func theirs() (sum float64) {
	gamma := distuv.Gamma{Alpha: 2.5, Beta: 1, Src: rand.NewPCG(1, 1)}
	for range values {
		sum += gamma.Rand()
	}
	return sum
}

func timed(work func() float64) (sum, nanoseconds float64) {
	start := time.Now()
	sum = work()
	return sum, float64(time.Since(start)) / values
}

func main() {
	for range rounds {
		ourSum, ourTime := timed(ours)
		theirSum, theirTime := timed(theirs)
		fmt.Println(ourTime, theirTime)
		if math.Abs(ourSum/theirSum-1) > 0.01 {
			log.Fatal("the two means differ")
		}
	}
}
