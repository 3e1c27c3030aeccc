using CgFunctional.Pure.Kernels;

namespace CgFunctional.Pure
{
    /// <summary>A state names the vectors that it holds, and a recycling <see cref="Workspace"/> takes back all the others.</summary>
    internal interface IState
    {
        void Name(Workspace to);
    }
}

namespace CgFunctional.Pure.Linear
{
    internal readonly partial record struct LinearIterate : IState
    {
        public void Name(Workspace to)
        {
            to.Hold(X, R, Direction?.P);
            to.Hold(Refinement.Base, Refinement.Verified.X, Lowest.X);
            to.Hold(Earlier?.P, Earlier?.Q);
        }
    }

    internal readonly partial record struct Descended : IState
    {
        public void Name(Workspace to) => At.Name(to);
    }
}
