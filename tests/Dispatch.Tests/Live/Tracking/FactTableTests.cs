using System.Reflection;
using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Tests.Live.Tracking;

public class FactTableTests
{
    [Fact]
    public void Every_property_of_an_order_or_a_vehicle_reports_its_changes()
    {
        var depot = Place.OnGlobe(50, 10);

        Assert.Empty(SilentPropertiesOf(OrderNamed("o")));
        Assert.Empty(SilentPropertiesOf(new VehicleFacts { Spec = new Vehicle("v", depot, depot), Place = depot }));
        Assert.Equal(["Plain", "Editable"], SilentPropertiesOf(new CarelessFact()));
    }

    [Fact]
    public void Each_reader_learns_what_was_touched_since_it_last_read()
    {
        var orders = new FactTable<OrderFacts> { ["a"] = OrderNamed("a"), ["b"] = OrderNamed("b") };
        long? eager = null;
        long? idle = null;

        Assert.Null(orders.Touches.Read(ref eager));
        Assert.Null(orders.Touches.Read(ref idle));

        orders.Remove("a");
        orders["b"].PinnedAt = 0;

        Assert.Equal(["a", "b"], orders.Touches.Read(ref eager)!.Order());

        for (var position = 1; position < 1000; position++)
        {
            orders["b"].PinnedAt = position;
            Assert.Equal("b", Assert.Single(orders.Touches.Read(ref eager)!));
        }

        // The journal has not kept all that for the idle reader, which must read the whole table.
        Assert.Null(orders.Touches.Read(ref idle));
        Assert.Empty(orders.Touches.Read(ref idle)!);
    }

    private static OrderFacts OrderNamed(string id) => new() { Spec = new Order(id) };

    /// <summary>
    /// Those that can change without a touch: by their setter, or as a collection that can be added to.
    /// </summary>
    private static string[] SilentPropertiesOf<T>(T fact)
        where T : Fact
    {
        var table = new FactTable<T> { ["id"] = fact };
        long? position = null;
        return [.. typeof(T).GetProperties().Where(IsSilent).Select(property => property.Name)];

        bool IsSilent(PropertyInfo property)
        {
            if (property.PropertyType.GetMethods().Any(method => method.Name == "Add"))
                return true;
            if (property.SetMethod is not { } setter || IsInitOnly(setter))
                return false;

            table.Touches.Read(ref position);
            property.SetValue(fact, property.GetValue(fact));
            return table.Touches.Read(ref position)!.Count == 0;
        }
    }

    private static bool IsInitOnly(MethodInfo setter) =>
        setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit));

    private sealed class CarelessFact : Fact
    {
        public int Plain { get; set; }
        public List<int> Editable { get; init; } = [];
    }
}
