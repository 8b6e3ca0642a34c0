// Package slr is SLR, and its relaxed fragment Weasel, in executable form. The
// logic reasons about coherence and thin-air values with two assertions: [O]
// records a value that a thread has seen, and [W] is a share of the right to
// write a location, with the writes made under it.
//
// [Check] follows a proof outline along given executions, and reports the first
// step that the rules do not allow. That tests the outline on those executions;
// it proves nothing about others. docs/promising.md is the guide.
//
// The rules are from Svendsen et al., "A Separation Logic for a Promising
// Semantics", section 2, and from chapter 6 of Doko's thesis.
package slr
