//go:build !race

package explore

const slowBuild = false
