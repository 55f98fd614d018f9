namespace GradientSampling.Kernels;

/// <summary>The operations on one width of vector, so that each kernel is written once.</summary>
/// <typeparam name="TVector">A vector of doubles, whose default value is zero.</typeparam>
internal unsafe interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(double value);

    static abstract TVector Load(double* source);

    /// <summary>Reads the lanes below <paramref name="count"/>, which may be any number. The rest are zero, and their memory is not touched.</summary>
    /// <remarks>The pointer must not be null, as that of an empty span is: QEMU reads the memory of masked lanes too.</remarks>
    static abstract TVector LoadFirst(double* source, nint count);

    static abstract void Store(double* destination, TVector value);

    /// <summary>Writes the lanes below <paramref name="count"/>, which may be any number.</summary>
    static abstract void StoreFirst(double* destination, nint count, TVector value);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    /// <summary>a b + addend, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);

    /// <summary>The larger of |a| and b, or NaN if either is. The sign of b must be clear.</summary>
    static abstract TVector MaxMagnitude(TVector a, TVector b);

    /// <summary>The larger of each pair, or NaN if either is.</summary>
    static abstract TVector Max(TVector a, TVector b);

    /// <summary>The smaller of each pair, or NaN if either is.</summary>
    static abstract TVector Min(TVector a, TVector b);

    /// <summary>Whether every lane is zero, of either sign.</summary>
    static abstract bool IsZero(TVector value);

    static abstract double Sum(TVector value);

    /// <summary>
    /// The sums of four vectors, in the lanes from <paramref name="first"/> on, and zero elsewhere. Sums that fall
    /// outside the vector are dropped. <paramref name="first"/> is a multiple of the lesser of 4 and <see cref="Count"/>.
    /// </summary>
    static abstract TVector Sums(TVector a, TVector b, TVector c, TVector d, nint first);

    /// <summary>Reads four columns of <see cref="Count"/> rows, one row to a lane.</summary>
    static abstract void LoadColumns(double* source, nint stride, out TVector a, out TVector b, out TVector c, out TVector d);

    /// <summary>The inverse of <see cref="LoadColumns"/>.</summary>
    static abstract void StoreColumns(double* destination, nint stride, TVector a, TVector b, TVector c, TVector d);
}
