// How much waiting would a second nurse save at a walk-in clinic?
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"variated"
)

const (
	rooms, closing, days = 4, 1440, 30
	student              = 2.045 // The 97.5% point of Student's t with 29 degrees of freedom
)

// Patients take the first room to come free. Urgent ones go straight to the hospital next door.
func meanWait(day *variated.Replication) float64 {
	freeAt := make([]float64, rooms)
	var waited, seen float64
	arrivals := day.Input("arrivals")
	for now := arrivals.Next(); now < closing; now = arrivals.Next() {
		var age, medicines float64
		day.Input("patient").ScanRow(&age, &medicines)
		visit := day.Input("paperwork").Next() + day.Input("treatment").Next()
		if age >= 65 {
			visit += 2 * medicines
		}
		if day.Input("triage").NextLabel() != "urgent" {
			slices.Sort(freeAt)
			start := max(now, freeAt[0])
			freeAt[0] = start + visit
			waited += start - now
			seen++
		}
	}
	return waited / seen
}

func main() {
	study, err := variated.Open(context.Background(), "", "clinic")
	if err != nil {
		log.Fatal(err)
	}

	// Day r has the same patients in both scenarios, so the difference is the nurse's doing.
	var one, two, squares float64
	for r := range days {
		before := meanWait(study.Replication(r))
		after := meanWait(study.Scenario("second_nurse").Replication(r))
		one += before / days
		two += after / days
		squares += (before - after) * (before - after) / days
	}
	if err := study.Err(); err != nil {
		log.Fatal(err)
	}
	saved := one - two

	fmt.Printf("one nurse:  %.3f minutes' wait\n", one)
	fmt.Printf("two nurses: %.3f minutes' wait\n", two)
	fmt.Printf("saved:      %.3f +/- %.3f (95%%)\n", saved, student*math.Sqrt((squares-saved*saved)/(days-1)))
}
