// Package arch holds the few instructions that sync/atomic cannot express.
// docs/memory-orders.md argues that the mapping is correct.
package arch
