// The response time of job 2,001 in an M/M/1 queue, with a confidence interval from independent replications.
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"variated"
)

const (
	seed         = 42
	jobs         = 2001
	replications = 200
	student      = 1.972 // The 0.975 quantile of Student's t with 199 degrees of freedom
	serviceRate  = 1.0
)

// Each source of randomness has its own stream, and each replication its own substream.
func exponentials(client *variated.APIClient, stream string, replication int64, rate float64) []float64 {
	recipe := variated.NewRecipe(variated.Distribution{Name: "exponential", Rate: &rate})
	recipe.SetCount(jobs)
	recipe.SetSeed(seed)
	recipe.SetStreamName(stream)
	recipe.SetSubstream(replication)
	reply, _, err := client.VariatesAPI.Draw(context.Background()).Recipe(*recipe).Execute()
	if err != nil {
		log.Fatal(err)
	}
	return reply.Values
}

func lastResponse(gaps, services []float64) (response float64) {
	for job, gap := range gaps {
		response = max(response-gap, 0) + services[job]
	}
	return response
}

func main() {
	config := variated.NewConfiguration()
	config.Servers[0].URL = cmp.Or(os.Getenv("VARIATED_URL"), "http://127.0.0.1:8000")
	client := variated.NewAPIClient(config)

	for _, arrivalRate := range []float64{0.5, 0.7, 0.9} {
		var sum, squares float64
		for replication := range int64(replications) {
			gaps := exponentials(client, "arrivals", replication, arrivalRate)
			services := exponentials(client, "services", replication, serviceRate)
			response := lastResponse(gaps, services)
			sum += response
			squares += response * response
		}
		mean := sum / replications
		variance := (squares - sum*mean) / (replications - 1)
		fmt.Printf("arrival rate %.1f: response time %5.2f +/- %.2f (95%%), theory %5.2f\n",
			arrivalRate, mean, student*math.Sqrt(variance/replications), 1/(serviceRate-arrivalRate))
	}
}
