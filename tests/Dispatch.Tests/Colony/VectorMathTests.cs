using CsCheck;
using Dispatch.Colony;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Colony;

/// <summary>The vectorised arithmetic on rows of weights.</summary>
public class VectorMathTests
{
    [Fact]
    public void Vector_arithmetic_matches_plain_loops() =>
        Gen.Select(Gen.Int[0, 9].Select(value => (float)value).Array[0, 70], Gen.Int[0, 400])
            .ForAll(200, sample =>
            {
                var (values, target) = sample;
                Assert.Equal(values.Sum(), VectorMath.Sum(values));
                Assert.Equal(
                    values.Any(value => value > 0) ? Array.IndexOf(values, values.Max()) : -1,
                    VectorMath.IndexOfLargest(values)
                );

                var firstPastTarget = Enumerable
                    .Range(0, values.Length)
                    .FirstOrDefault(
                        at => values[..(at + 1)].Sum() > target,
                        Array.FindLastIndex(values, value => value > 0)
                    );

                Assert.Equal(firstPastTarget, VectorMath.IndexOfSum(values, target));

                float[] result = [.. values];
                VectorMath.Multiply(values, result, result);
                VectorMath.Add(values, result);
                VectorMath.Scale(result, 0.5f, 2, 30);

                Assert.Equal(values.Select(value => Math.Clamp((value * value + value) / 2, 2, 30)), result);
            });
}
