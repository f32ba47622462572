package torus

// GCD returns the greatest common divisor of a and b, which is 0 if both are.
// It is never negative, so neither number may be the least int.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
