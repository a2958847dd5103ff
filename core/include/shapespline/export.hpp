#pragma once

/// Marks the public interface. Every other symbol of the libraries is hidden.
#if defined(__GNUC__)
#define SHAPESPLINE_API __attribute__((visibility("default")))
#else
#define SHAPESPLINE_API
#endif
