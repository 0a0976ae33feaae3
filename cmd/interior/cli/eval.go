package cli

import (
	"errors"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/nlp"
)

func newEvalCommand() *cobra.Command {
	var source problemFlags
	var at string
	cmd := &cobra.Command{
		Use:   "eval FILE",
		Short: "Print a model's bounds, functions and derivatives as JSON",
		Long: `Print a model's bounds, functions and derivatives as one JSON object, at its
start point with y = 0, or at the x and y of a JSON file.

The objective and gradient are as the model has them. The Hessian is the lower
triangle of that of f + y'c, or of -f + y'c if f is maximized.

` + fileHelp,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, err := source.load(args[0], cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			point, err := source.readPoint(at, problem)
			if err != nil {
				return err
			}
			evaluation, err := evaluate(problem, point)
			if err != nil {
				return err
			}
			return writeJSON(cmd.OutOrStdout(), evaluation)
		},
	}
	cmd.Flags().StringVar(&at, "at", "", "evaluate at the x and y in `POINT.json`, such as a result of solve")
	source.register(cmd.Flags())
	return cmd
}

// evaluate evaluates at the point given, or if that is nil at the start.
func evaluate(problem nlp.Problem, given *nlp.Point) (record.Evaluation, error) {
	d, err := problem.Describe()
	if err != nil {
		return record.Evaluation{}, err
	}
	functions, err := problem.NewEvaluator(runtime.GOMAXPROCS(0))
	if err != nil {
		return record.Evaluation{}, err
	}
	n, m := d.Size()
	p := nlp.Point{X: d.Start}
	if given != nil {
		p = *given
	}
	if p.Y == nil {
		p.Y = make([]float64, m)
	}
	at := nlp.Evaluation{C: make([]float64, m), Gradient: make([]float64, n), Jacobian: make([]float64, d.Jacobian.Len())}
	at.F, err = functions.Values(at.C, p.X)
	err = errors.Join(err, functions.Derivatives(at.Gradient, at.Jacobian, p.X))
	var hessian []float64
	if second, ok := functions.(nlp.HessianEvaluator); ok {
		sigma := 1.0
		if d.Maximize {
			sigma = -1
		}
		hessian = make([]float64, d.Hessian.Len())
		err = errors.Join(err, second.Hessian(hessian, p.X, sigma, p.Y))
	}
	return record.NewEvaluation(d, p, at, hessian), err
}
