using System.Numerics;
using MathNet.Numerics;

namespace BeamController.Arrays;

public enum Polarisation
{
    Theta,
    Phi,

    /// <summary>Ludwig's third definition, for a source along x.</summary>
    X,
    Y,
    Rhcp,
    Lhcp,
}

/// <summary>A far field in Cartesian components, which unlike the spherical ones are smooth across the poles and the seam.</summary>
internal readonly record struct FieldVector(Complex X, Complex Y, Complex Z)
{
    public double Power => X.MagnitudeSquared() + Y.MagnitudeSquared() + Z.MagnitudeSquared();

    public static FieldVector operator +(FieldVector a, FieldVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static FieldVector operator *(Complex scale, FieldVector a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The angles are taken as given. At a negative theta both unit vectors come out reversed, just as solvers have them.</summary>
    public static FieldVector FromSpherical(double thetaDeg, double phiDeg, Complex eTheta, Complex ePhi)
    {
        var (thetaHat, phiHat) = Basis(thetaDeg, phiDeg);
        return new(eTheta * thetaHat.X + ePhi * phiHat.X, eTheta * thetaHat.Y + ePhi * phiHat.Y, eTheta * thetaHat.Z);
    }

    public Complex Component(Polarisation polarisation, double thetaDeg, double phiDeg)
    {
        var (thetaHat, phiHat) = Basis(thetaDeg, phiDeg);
        var (eTheta, ePhi) = (X * thetaHat.X + Y * thetaHat.Y + Z * thetaHat.Z, X * phiHat.X + Y * phiHat.Y);
        var (sinPhi, cosPhi) = (-phiHat.X, phiHat.Y);
        var (horizontal, vertical) = (eTheta * cosPhi - ePhi * sinPhi, eTheta * sinPhi + ePhi * cosPhi);
        return polarisation switch
        {
            Polarisation.Theta => eTheta,
            Polarisation.Phi => ePhi,
            Polarisation.X => horizontal,
            Polarisation.Y => vertical,
            Polarisation.Rhcp => (horizontal + Complex.ImaginaryOne * vertical) / Math.Sqrt(2),
            _ => (horizontal - Complex.ImaginaryOne * vertical) / Math.Sqrt(2),
        };
    }

    private static (Vector3D ThetaHat, Vector3D PhiHat) Basis(double thetaDeg, double phiDeg)
    {
        var (sinTheta, cosTheta) = double.SinCosPi(thetaDeg / 180);
        var (sinPhi, cosPhi) = double.SinCosPi(phiDeg / 180);
        return (new(cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta), new(-sinPhi, cosPhi, 0));
    }
}
