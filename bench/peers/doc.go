// Package peers holds tests of what the benchmarks and docs/choosing.md assume
// about other libraries, so that an upgrade which changes it does not go unseen.
package peers
