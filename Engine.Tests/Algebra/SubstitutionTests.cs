using Obsynth.Algebra;

namespace Obsynth.Tests.Algebra;

public class SubstitutionTests
{
    [Fact]
    public async Task Threads_that_share_a_substitution_all_get_the_binomial_expansion()
    {
        Variable x = new("x"), y = new("y");
        var monomials = Monomial.UpTo([x, y], 6);
        Polynomial[] expected = [.. monomials.Select(m => ((Polynomial)x + 1).Pow(m.PowerOf(x)) * m.With(x, 0))];
        for (var round = 0; round < 200; round++)
        {
            var shared = new Substitution(new Dictionary<Variable, Polynomial> { [x] = (Polynomial)x + 1, [y] = y });
            using var start = new Barrier(3);
            Polynomial[] Images()
            {
                start.SignalAndWait();
                return [.. monomials.Select(monomial => shared.Apply(monomial))];
            }

            var images = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ =>
                Task.Factory.StartNew(Images, default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
            Assert.All(images, each => Assert.Equal(expected, each));
        }
    }
}
