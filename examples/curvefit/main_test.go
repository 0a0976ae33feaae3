package main

func Example() {
	main()
	// Output:
	// limit = 212.7 ± 6.947
	// half  = 0.06412 ± 0.008281
}
