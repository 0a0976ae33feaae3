package cutest_test

import (
	"context"
	"fmt"
	"log"
	"regexp"

	"github.com/interior/interior/cutest"
)

func ExampleList() {
	problems, err := cutest.List("sif/testdata", nil)
	if err != nil {
		log.Fatal(err)
	}
	linearObjective := cutest.Selection{Class: regexp.MustCompile("^L"), MaxSize: 1000}
	problems, err = linearObjective.Select(context.Background(), problems)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range problems {
		fmt.Println(p.Name, p.Class)
	}
	// Output: CHAIN LQR2-AN-V-V
}
