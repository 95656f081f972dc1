package io.eigenstep.gpu;

/**
 * Thrown when CUDA or a requested device cannot be used on this machine. The message is a single line that names what
 * is missing.
 */
public final class CudaUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    CudaUnavailableException(String reason) {
        super("CUDA is not available: " + reason);
    }
}
