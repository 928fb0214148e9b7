package problems_test

import (
	"context"
	"fmt"
	"log"

	"mdptui/engine"
	"mdptui/problems"
)

// A unit that never ages is never replaced early. It costs 20 + 5 every 10 units of time.
func ExampleParse() {
	problem, err := problems.Parse([]byte(`
problem = "repair"
discount_rate = 0
replacement_cost = 20
failure_cost = 5
lifetime = "exponential(mean=10)"
repair_cost = "none"
`))
	if err != nil {
		log.Fatal(err)
	}
	run := engine.NewRun(problem)
	if err := run.Do(context.Background(), "solve"); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f per unit of time\n", run.Snapshot().Cost())
	// Output: 2.5000 per unit of time
}
