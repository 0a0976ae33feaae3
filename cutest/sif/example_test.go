package sif_test

import (
	"fmt"
	"log"

	"github.com/interior/interior/cutest/sif"
)

func ExampleReadFile() {
	p, err := sif.ReadFile("testdata/CHAIN.SIF", &sif.Settings{
		Parameters: map[string]float64{"N": 100, "SPAN": 80},
	})
	if err != nil {
		log.Fatal(err)
	}
	d, err := p.Describe()
	if err != nil {
		log.Fatal(err)
	}
	n, m := d.Size()
	fmt.Println(d.Name, p.Class, n, m, d.RowName(m-1))
	// Output: CHAIN LQR2-AN-V-V 202 100 LINK100
}
