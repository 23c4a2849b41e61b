"""phi from p: with F(t) = phi(t^2) and phi(1) = 0, p = -2 F/F', so |F| = exp(-2 * integral of dt/p)."""
