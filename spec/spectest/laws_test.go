package spectest_test

import (
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/spec/spectest"
)

// sums is the numbers up to 9 under addition, with room for one fault.
type sums struct {
	unit      int
	compose   func(a, b int) (int, bool)
	remainder func(all, part int) (int, bool)
}

func (s sums) Unit() int { return s.unit }

func (s sums) Compose(a, b int) (int, bool) {
	if s.compose != nil {
		return s.compose(a, b)
	}
	return a + b, a+b <= 9
}

func (s sums) Remainder(all, part int) (int, bool) {
	if s.remainder != nil {
		return s.remainder(all, part)
	}
	return all - part, part <= all
}

func (sums) Equal(a, b int) bool { return a == b }

func TestEachLawCatchesItsFault(t *testing.T) {
	for broken, m := range map[string]sums{
		"":                                  {},
		"a ⊕ unit = a":                      {unit: 1},
		"a ⊕ b = b ⊕ a":                     {compose: func(a, _ int) (int, bool) { return a, true }},
		"(a ⊕ b) ⊕ c = a ⊕ (b ⊕ c)":         {compose: func(a, b int) (int, bool) { return a + b, a+b != 5 }},
		"part ⊕ Remainder(all, part) = all": {remainder: func(all, _ int) (int, bool) { return all, true }},
		"a ⊕ b has a remainder after a":     {remainder: func(int, int) (int, bool) { return 0, false }},
	} {
		var output strings.Builder
		laws := spectest.Laws(m, gen.IntRange(0, 6), gopter.DefaultTestParametersWithSeed(1))
		passed := laws.Run(gopter.NewFormatedReporter(false, 200, &output))
		if passed != (broken == "") || !passed && !strings.Contains(output.String(), "! "+broken) {
			t.Errorf("breaking %q gave:\n%s", broken, &output)
		}
	}
}
