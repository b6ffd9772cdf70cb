using UnitsNet;
using UnitsNet.Units;

namespace Dispatch.Formats.Sheets;

/// <summary>What a unit measures.</summary>
internal enum Measure
{
    Weight,
    Volume,
    Distance,
    Time,
    Speed,
}

/// <summary>The units that people write in headings and cells, as <see cref="Spelling.Compact"/> gives them.</summary>
internal static class Units
{
    /// <summary>Enough for any table, and few enough that 1.1 t is 1,100 kg exactly.</summary>
    private const string SignificantDigits = "G12";

    private static readonly Dictionary<string, Enum> ByName = Spelt(
        (MassUnit.Gram, "g gr gram grams gramm gramme grammes gramos gramas"),
        (MassUnit.Kilogram, "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos quilos"),
        (MassUnit.Tonne, "t mt ton tons tonne tonnes tonnen tonelada toneladas"),
        (MassUnit.Pound, "lb lbs pound pounds"),
        (MassUnit.Ounce, "oz ounce ounces"),
        (VolumeUnit.Milliliter, "ml"),
        (VolumeUnit.Liter, "l ltr ltrs liter liters litre litres litro litros dm3"),
        (VolumeUnit.Hectoliter, "hl"),
        (VolumeUnit.CubicCentimeter, "cm3 ccm cc"),
        (VolumeUnit.CubicMeter, "m3 cbm cubicmeter cubicmeters cubicmetre cubicmetres kubikmeter"),
        (VolumeUnit.CubicFoot, "ft3 cuft cft cbf cubicfeet cubicft"),
        (VolumeUnit.CubicYard, "yd3 cuyd cubicyards"),
        (VolumeUnit.UsGallon, "gal gallon gallons"),
        (LengthUnit.Meter, "m meter meters metre metres metros"),
        (LengthUnit.Kilometer, "km kms kilometer kilometers kilometre kilometres kilometros"),
        (LengthUnit.Mile, "mi mile miles"),
        (LengthUnit.Foot, "ft feet"),
        (DurationUnit.Second, "s sec secs second seconds sek sekunden secondes seconden seg segundos"),
        (DurationUnit.Minute, "min mins minute minutes minuten minuto minutos mn"),
        (DurationUnit.Hour, "h hr hrs hour hours std stunde stunden heures horas uur uren"),
        (SpeedUnit.KilometerPerHour, "kmh kph kmph"),
        (SpeedUnit.MilePerHour, "mph"),
        (SpeedUnit.MeterPerSecond, "ms mps")
    );

    public static Measure? MeasureOf(string unit) =>
        unit.Length == 0
            ? null
            : ByName.GetValueOrDefault(unit) switch
            {
                MassUnit => Measure.Weight,
                VolumeUnit => Measure.Volume,
                LengthUnit => Measure.Distance,
                DurationUnit => Measure.Time,
                SpeedUnit => Measure.Speed,
                _ => null,
            };

    public static bool IsKnown(string unit) => ByName.ContainsKey(unit);

    /// <summary>Null unless the two units measure the same thing.</summary>
    public static double? Convert(double amount, string from, string to)
    {
        if (from == to)
            return amount;
        if (IsTonBesidePounds(from, to) || IsTonBesidePounds(to, from))
            return null;

        double? converted = (ByName.GetValueOrDefault(from), ByName.GetValueOrDefault(to)) switch
        {
            (MassUnit given, MassUnit wanted) => Mass.From(amount, given).As(wanted),
            (VolumeUnit given, VolumeUnit wanted) => Volume.From(amount, given).As(wanted),
            (LengthUnit given, LengthUnit wanted) => Length.From(amount, given).As(wanted),
            (DurationUnit given, DurationUnit wanted) => Duration.From(amount, given).As(wanted),
            (SpeedUnit given, SpeedUnit wanted) => Speed.From(amount, given).As(wanted),
            _ => null,
        };
        return converted is { } exact ? double.Parse(exact.ToString(SignificantDigits)) : null;
    }

    /// <summary>Those who weigh in pounds may mean a ton of 2,000 or of 2,240 of them.</summary>
    private static bool IsTonBesidePounds(string one, string other) =>
        one is "ton" or "tons" && ByName.GetValueOrDefault(other) is MassUnit.Pound or MassUnit.Ounce;

    private static Dictionary<string, Enum> Spelt(params (Enum Unit, string Names)[] units) =>
        units.SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Unit))).ToDictionary();
}
