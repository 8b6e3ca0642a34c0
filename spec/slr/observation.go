package slr

import "fmt"

// O is O(l, v, t): the holder has seen that location l has value v at timestamp
// t. It can be duplicated. A load gives one, and so does each write that a held
// [W] lists.
func O(l string, v int64, t Time) Assertion { return observation{l, v, t} }

type observation struct {
	location string
	value    int64
	time     Time
}

func (o observation) String() string {
	return fmt.Sprintf("O(%s, %d, %s)", o.location, o.value, o.time)
}

func (o observation) claim(c claim, next continuation) bool {
	// An earlier conjunct may have taken the share that lists the write.
	seen := c.left.observations(o.location).with(c.taken.observations(o.location)...)
	return c.resolve(o.time, func(time int) bool {
		m, c := message{o.location, o.value, time}, c
		c.taken.observed = c.taken.observed.with(m)
		return c.require(o, seen.has(m), next)
	})
}
