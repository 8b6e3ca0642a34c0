package litmus_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/fenced-go/fenced/checker/litmus"
)

func ExampleRun() {
	const storeBuffering = `C SB
{}
P0 (atomic_int* x, atomic_int* y) {
  atomic_store_explicit(x, 1, memory_order_release);
  int r = atomic_load_explicit(y, memory_order_acquire);
}
P1 (atomic_int* x, atomic_int* y) {
  atomic_store_explicit(y, 1, memory_order_release);
  int r = atomic_load_explicit(x, memory_order_acquire);
}
exists (0:r=0 /\ 1:r=0)`
	answer, err := litmus.Run(context.Background(), "SB.litmus", strings.NewReader(storeBuffering), litmus.Options{})
	if err != nil {
		panic(err)
	}
	untimed, _, _ := strings.Cut(answer, "Time SB")
	fmt.Print(untimed)
	// Output:
	// Test SB Allowed
	// States 4
	// 0:r=0; 1:r=0;
	// 0:r=0; 1:r=1;
	// 0:r=1; 1:r=0;
	// 0:r=1; 1:r=1;
	// Ok
	// Witnesses
	// Positive: 1 Negative: 3
	// Condition exists (0:r=0 /\ 1:r=0)
	// Observation SB Sometimes 1 3
}
