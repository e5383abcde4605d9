package main

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"variated"
)

var (
	ctx    = context.Background()
	client *variated.Client
	study  *variated.Study
	run    *variated.Replication
	input  *variated.Input
)

func hex(values ...float64) (words []string) {
	for _, value := range values {
		words = append(words, fmt.Sprintf("%016x", math.Float64bits(value)))
	}
	return words
}

func repeat(count int, call func() []string) (words []string) {
	for range count {
		words = append(words, call()...)
	}
	return words
}

func obey(words []string) (results []string, err error) {
	number := func(place int) int {
		value, _ := strconv.Atoi(words[place])
		return value
	}
	switch words[0] {
	case "client":
		timeout := time.Duration(number(5)) * time.Second
		client = &variated.Client{URL: words[1], Key: words[2], Block: number(3), Attempts: number(4), Timeout: timeout}
	case "study":
		if study, err = client.Study(ctx, words[1], number(2)); err == nil {
			results = []string{strconv.Itoa(study.Version())}
		}
	case "replication":
		chosen := study.Scenario(words[1])
		if number(3) == 1 {
			chosen = chosen.Antithetic()
		}
		run = chosen.Replication(number(2))
	case "input":
		input = run.Input(words[1])
		err = input.Err()
	case "open":
		input, err = client.Input(ctx, words[1])
	case "next":
		results = repeat(number(1), func() []string { return hex(input.Next()) })
		err = input.Err()
	case "labels":
		results = repeat(number(1), func() []string { return []string{input.NextLabel()} })
		err = input.Err()
	case "rows":
		results = repeat(number(1), func() []string { return hex(input.NextRow()...) })
		err = input.Err()
	case "recipe":
		recipe, err := input.Recipe()
		return []string{string(recipe)}, err
	case "varying":
		p := make([]float64, len(words)-2)
		for i := range p {
			p[i], _ = strconv.ParseFloat(words[i+2], 64)
		}
		binomial := map[string]any{"name": "binomial", "n": 1000}
		recipe := map[string]any{"distribution": binomial, "seed": 7, "stream_name": "é", "offset": number(1)}
		values, err := client.Varying(ctx, recipe, map[string][]float64{"p": p})
		return hex(values...), err
	case "parallel":
		runs := make([][]string, number(2))
		var group sync.WaitGroup
		for r := range runs {
			group.Add(1)
			go func() {
				defer group.Done()
				own := study.Replication(r).Input(words[1])
				runs[r] = repeat(number(3), func() []string { return hex(own.Next()) })
			}()
		}
		group.Wait()
		return slices.Concat(runs...), study.Err()
	default:
		panic(words[0])
	}
	return results, err
}

func main() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		if results, err := obey(strings.Split(lines.Text(), "\t")); err != nil {
			fmt.Printf("error\t%v\n", err)
		} else {
			fmt.Printf("ok\t%s\n", strings.Join(results, "\t"))
		}
	}
}
