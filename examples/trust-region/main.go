// Trust-region drops a trust-region SQP method into the barrier loop. Each step of its
// log carries the radius.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
)

func main() {
	problem, err := cutest.Load("HS71", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := barrier.Solve(context.Background(), problem, &barrier.Settings{Inner: trustRegion{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: f = %.4f at x = %.3f\n", result.Status, result.Objective, result.X)
}
