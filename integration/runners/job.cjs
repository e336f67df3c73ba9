module.exports = (values) => values.reverse();
