package spec_test

import (
	"fmt"

	"github.com/fenced-go/fenced/spec"
)

func ExampleFrac_Sliver() {
	lent := spec.Whole().Sliver()
	kept := spec.Whole().Sub(lent)
	fmt.Println(kept, "and", lent, "make", kept.Add(lent))
	// Output: 1−ε and ε make 1
}

func ExampleCounting() {
	authority := spec.Minus(spec.Int(2))
	fmt.Println(spec.Counting{}.Compose(authority, spec.Plus(spec.Ratio(1, 2))))
	// Output: 3/2⁻ true
}
