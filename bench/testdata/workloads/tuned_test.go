//go:build !purego

package workloads

const tag = 1
