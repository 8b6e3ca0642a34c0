package explore

import (
	"errors"
	"strconv"
	"strings"
)

// A token is "s" and a sample's seed, or "p" and the choices on a path that were
// not the first: for each, the steps since the last and the choice.
const (
	samplePrefix = "s"
	pathPrefix   = "p"
	tokenBase    = 36
)

// ErrToken is returned for text that is no token.
var ErrToken = errors.New("this is not a token that an exploration printed")

type script struct{ choices map[int]int }

// Token returns a short text from which [Search.One] finds the graph again.
func (g *Graph) Token() string {
	if g.sample != nil {
		return samplePrefix + strconv.FormatUint(*g.sample, tokenBase)
	}
	var parts []string
	last := 0
	for step, choice := range g.choices {
		if choice > 0 {
			parts = append(parts, strconv.FormatInt(int64(step-last), tokenBase), strconv.FormatInt(int64(choice), tokenBase))
			last = step
		}
	}
	return pathPrefix + strings.Join(parts, ".")
}

// One visits the graph that a token names, if the program still has it.
func (s *Search) One(p Program, token string) error {
	if text, sampled := strings.CutPrefix(token, samplePrefix); sampled {
		seed, err := strconv.ParseUint(text, tokenBase, 64)
		if err != nil {
			return ErrToken
		}
		s.newSampler(p).sampleOne(seed)
		return nil
	}
	text, found := strings.CutPrefix(token, pathPrefix)
	var parts []string
	if text != "" {
		parts = strings.Split(text, ".")
	}
	if !found || len(parts)%2 != 0 {
		return ErrToken
	}
	w := s.newWalker(p, 1)
	w.script = &script{map[int]int{}}
	for step := 0; len(parts) > 0; parts = parts[2:] {
		gap, gapErr := strconv.ParseUint(parts[0], tokenBase, 24)
		choice, choiceErr := strconv.ParseUint(parts[1], tokenBase, 24)
		if gapErr != nil || choiceErr != nil || choice == 0 || gap == 0 && len(w.script.choices) > 0 {
			return ErrToken
		}
		step += int(gap)
		w.script.choices[step] = int(choice)
	}
	w.extend(false)
	return nil
}
