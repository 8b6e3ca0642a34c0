package clock

const (
	// One leaf is enough for most explorations, and then a join allocates once.
	fanoutBits = 4
	fanout     = 1 << fanoutBits
)

// tree maps threads to times. It is a radix tree whose times never change.
type tree struct {
	root   *node
	height uint // levels above the leaves
}

// node is a leaf, which uses times, or an inner node, which uses children.
type node struct {
	children *[fanout]*node
	times    [fanout]int64
}

func branch(thread int64, height uint) int64 { return thread >> (fanoutBits * height) & (fanout - 1) }

func (t tree) spans(thread int64) bool { return thread>>(fanoutBits*(t.height+1)) == 0 }

func (t tree) get(thread int64) int64 {
	if !t.spans(thread) {
		return 0
	}
	n := t.root
	for height := t.height; height > 0 && n != nil; height-- {
		n = n.children[branch(thread, height)]
	}
	if n == nil {
		return 0
	}
	return n.times[branch(thread, 0)]
}

func (t tree) taller() tree {
	if t.root != nil {
		t.root = &node{children: &[fanout]*node{t.root}}
	}
	t.height++
	return t
}

// raise returns t with e's thread at e's time or later.
func (t tree) raise(e Epoch) tree {
	if t.get(e.Thread) >= e.Time {
		return t
	}
	for !t.spans(e.Thread) {
		t = t.taller()
	}
	return tree{set(t.root, t.height, e), t.height}
}

func set(n *node, height uint, e Epoch) *node {
	if height == 0 {
		leaf := new(node)
		if n != nil {
			leaf.times = n.times
		}
		leaf.times[branch(e.Thread, 0)] = e.Time
		return leaf
	}
	var children [fanout]*node
	if n != nil {
		children = *n.children
	}
	i := branch(e.Thread, height)
	children[i] = set(children[i], height-1, e)
	return &node{children: &children}
}

func level(a, b tree) (tree, tree) {
	for a.height < b.height {
		a = a.taller()
	}
	for b.height < a.height {
		b = b.taller()
	}
	return a, b
}

func (t tree) join(other tree) tree {
	if other.root == nil {
		return t
	}
	t, other = level(t, other)
	return tree{join(t.root, other.root), t.height}
}

// join returns one of its arguments whenever it can, so that views which agree
// come to share nodes, and the next join stops early.
func join(a, b *node) *node {
	switch {
	case a == b || b == nil:
		return a
	case a == nil:
		return b
	case a.children == nil:
		var times [fanout]int64
		for i := range times {
			times[i] = max(a.times[i], b.times[i])
		}
		switch times {
		case b.times:
			return b
		case a.times:
			return a
		}
		return &node{times: times}
	case b.knownToCover(a):
		return b
	case a.knownToCover(b):
		return a
	}
	joined := joinChildren(a, b)
	joined.noteCovers(a)
	joined.noteCovers(b)
	return joined
}

func joinChildren(a, b *node) *node {
	var children [fanout]*node
	for i := range children {
		children[i] = join(a.children[i], b.children[i])
	}
	switch children {
	case *b.children:
		return b
	case *a.children:
		return a
	}
	return &node{children: new(children)}
}

// within reports whether no time in t is later than in other.
func (t tree) within(other tree) bool {
	t, other = level(t, other)
	return within(t.root, other.root)
}

func within(a, b *node) bool {
	switch {
	case a == b || a == nil:
		return true
	case b == nil:
		return false
	case a.children == nil:
		return join(a, b) == b
	case b.knownToCover(a):
		return true
	}
	for i, child := range a.children {
		if !within(child, b.children[i]) {
			return false
		}
	}
	b.noteCovers(a)
	return true
}
