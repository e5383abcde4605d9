// Prints what test_generated.py expects, through the generated Go client.
package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"log"
	"math"
	"net/http"
	"os"

	v "variated"
)

func must[T any](reply T, _ *http.Response, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return reply
}

func show(label string, values []float64) {
	fmt.Print(label)
	for _, value := range values {
		fmt.Printf(" %016x", math.Float64bits(value))
	}
	fmt.Println()
}

func main() {
	config := v.NewConfiguration()
	config.Servers[0].URL = os.Getenv("VARIATED_URL")
	client := v.NewAPIClient(config)
	ctx := context.WithValue(context.Background(), v.ContextAccessToken, os.Getenv("VARIATED_KEY"))
	variates, streams := client.VariatesAPI, client.StreamsAPI
	number, whole := v.PtrFloat64, v.PtrInt64
	gamma := v.Distribution{Name: "gamma", Shape: number(0.1), Scale: number(1e-7)}
	poisson := v.Distribution{Name: "poisson", Mean: number(9)}

	recipe := v.Recipe{Distribution: gamma, Count: whole(1000), Seed: whole(9007199254740991)}
	recipe.SetStreamName("arrivées")
	first := must(variates.Draw(ctx).Recipe(recipe).Execute())
	show("draw", first.Values)
	first.Recipe.SetOffset(first.NextOffset)
	show("continued", must(variates.Draw(ctx).Recipe(first.Recipe).Execute()).Values)

	inner := v.Distribution{Name: "mixture", Weights: []float64{1, 2},
		Components: []v.Distribution{gamma, {Name: "normal", Lower: number(0)}}}
	mixture := v.Distribution{Name: "mixture", Weights: []float64{0.3, 0.7},
		Components: []v.Distribution{inner, {Name: "erlang", K: whole(3), Mean: number(1e21)}}}
	recipe = v.Recipe{Distribution: mixture, Count: whole(1000), Seed: whole(0)}
	show("mixture", must(variates.Draw(ctx).Recipe(recipe).Execute()).Values)

	points := v.Points{Distribution: poisson, At: []float64{0, 9, 30}}
	show("cdf", must(client.FunctionsAPI.Cdf(ctx).Points(points).Execute()).Values)
	query := client.FunctionsAPI.SfByQuery(ctx).Distribution("poisson").At([]float64{9, 200})
	show("query", must(query.Parameters(map[string]any{"mean": "9"}).Execute()).Values)

	recipe = v.Recipe{Distribution: gamma, Count: whole(50000), Seed: whole(1)}
	file := must(variates.DrawBin(ctx).Recipe(recipe).Execute())
	defer os.Remove(file.Name())
	downloaded := make([]float64, 50000)
	if err := binary.Read(file, binary.LittleEndian, downloaded); err != nil {
		log.Fatal(err)
	}
	show("binary", downloaded)

	name := "go:café"
	must(streams.CreateStream(ctx, name).StreamDefinition(v.StreamDefinition{Seed: whole(7)}).Execute())
	order := streams.DrawFromStream(ctx, name).StreamDraw(v.StreamDraw{Distribution: poisson, Count: whole(20)})
	show("stream", must(order.IdempotencyKey("one").Execute()).Values)
	show("retried", must(order.IdempotencyKey("one").Execute()).Values)
	show("next", must(order.Execute()).Values)
	show("replayed", must(streams.ReplayDraw(ctx, name, 2).Execute()).Values)
	fmt.Println("cursor", must(streams.GetStream(ctx, name).Execute()).Offset)

	recipe = v.Recipe{Distribution: v.Distribution{Name: "normal", Sd: number(-1.5)}}
	_, reply, err := variates.Draw(ctx).Recipe(recipe).Execute()
	problem := err.(*v.GenericOpenAPIError).Model().(v.Problem)
	fmt.Println("error", reply.StatusCode, problem.Errors[0].Pointer, problem.Detail)
}
