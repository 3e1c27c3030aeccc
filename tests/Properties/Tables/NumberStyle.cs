using System.Globalization;

namespace CgFunctional.Tests.Properties.Tables;

/// <summary>How a locale spells numbers. <paramref name="Thousands"/> is empty where it groups none.</summary>
internal sealed record Locale(char DecimalMark, string Thousands);

/// <summary>The size and the format of one column's numbers.</summary>
internal sealed record NumberStyle(int Digits, int Places, bool TrimsZeros, bool IsScientific, bool IsSigned, string Unit)
{
    public static NumberStyle Draw(Choices draw, bool mayHaveUnit) =>
        new(
            Digits: draw.Whole(1, 7),
            Places: draw.Pick([0, 1, 2, 3, 3, 5]),
            TrimsZeros: draw.OneIn(3),
            IsScientific: draw.OneIn(8),
            IsSigned: draw.OneIn(3),
            Unit: mayHaveUnit && draw.OneIn(4) ? draw.Pick(["%", " %", " €", "$"]) : ""
        );

    public decimal DrawValue(Choices draw)
    {
        var most = (int)Math.Pow(10, Math.Min(Digits + Places, 9));
        var size = draw.Whole(most / draw.Pick([10, 100, most]), most) / (decimal)Math.Pow(10, Places);
        return IsSigned && draw.OneIn(2) ? -size : size;
    }

    /// <summary>What a reader should make of the value as spelt.</summary>
    public double Meaning(decimal value) =>
        double.Parse((Unit.EndsWith('%') ? value / 100 : value).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public string Spell(decimal value, Locale locale)
    {
        var format = new NumberFormatInfo { NumberDecimalSeparator = $"{locale.DecimalMark}", NumberGroupSeparator = locale.Thousands };
        var pattern = IsScientific && Unit.Length == 0 ? "0.0##########E+00" : $"#,##0.{new string(TrimsZeros ? '#' : '0', Places)}";
        var digits = value.ToString(pattern, format);
        return Unit == "$" ? Unit + digits : digits + Unit;
    }
}
