using Dispatch.Contracts.Reading;

namespace Dispatch.Tests.Contracts;

public class TimesTests
{
    [Theory]
    [InlineData(0.25, "0.25 s")]
    [InlineData(45.4, "45 s")]
    [InlineData(59.9, "1 min")]
    [InlineData(750, "12 min 30 s")]
    [InlineData(3599.7, "1 h")]
    [InlineData(65_011.197, "18 h 4 min")]
    public void A_duration_is_put_as_people_say_it(double seconds, string words) =>
        Assert.Equal(words, Times.InWords(seconds));
}
