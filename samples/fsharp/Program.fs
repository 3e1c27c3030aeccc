// The pure core from F#: methods are values, and a run is a lazy sequence of states.
module CgFunctional.Samples.FSharp

open CgFunctional
open CgFunctional.Pure

let rosenbrock =
    Objective.From(
        ValueAndGradientFunction(fun x gradient ->
            let bend, miss = x[1] - x[0] * x[0], 1.0 - x[0]
            gradient[0] <- -400.0 * x[0] * bend - 2.0 * miss
            gradient[1] <- 200.0 * bend
            100.0 * bend * bend + miss * miss)
    )

let start = Solver.Start(rosenbrock, [| -1.2; 1.0 |])

let stepsToReach level (method: Method) =
    Solver.Run(method, rosenbrock, start)
    |> Seq.map _.Report
    |> Seq.tryFind (fun report -> report.Value < level)
    |> Option.map _.Iteration

let mine = Rule.FromBeta((fun p -> max 0.0 (p.GY / p.DY)), "mine")

let steps =
    [ Method.Default
      Method.Default.WithMemory 0
      Method.Of(mine).WithLineSearch(LineSearch.Wolfe()).WithRestart(Restart.Powell()) ]
    |> List.map (fun method -> method, stepsToReach 1e-8 method)

for method, count in steps do
    printfn $"%A{count} steps: {method}"

let minimum = Cg.Minimize(rosenbrock, [| -1.2; 1.0 |], MinimizeOptions(Memory = 5))
let last = Cg.Steps(rosenbrock, [| -1.2; 1.0 |]) |> Seq.last
let matrix = LinearOperator.FromDense(array2D [ [ 4.0; 1.0 ]; [ 1.0; 3.0 ] ])
let solution = Cg.Solve(matrix, [| 1.0; 2.0 |])
let linearSteps = LinearSolver.Start(matrix, [| 1.0; 2.0 |]) |> LinearSolver.Run |> Seq.length
printfn $"{minimum}\n{solution}"

let isRight =
    List.forall (snd >> Option.isSome) steps
    && minimum.Status = MinimizeStatus.Converged
    && abs (last.X[0] - 1.0) < 1e-5
    && solution.Status = SolveStatus.Converged
    && linearSteps = 3

exit (if isRight then 0 else 1)
