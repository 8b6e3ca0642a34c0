//go:build purego

package workloads

const tag = 2
