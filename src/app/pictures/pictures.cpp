#include "app/pictures/pictures.hpp"
